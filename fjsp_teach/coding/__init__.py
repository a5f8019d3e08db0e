"""Encoding a schedule as a vector, and decoding it again."""

from fjsp_teach.coding.decoder import decode, makespans
from fjsp_teach.coding.genes import gene_jobs, random_genes, repair
from fjsp_teach.coding.tracing import trace
from fjsp_teach.coding.two_layer import random_machines

__all__ = ["decode", "gene_jobs", "makespans", "random_genes", "random_machines", "repair", "trace"]
