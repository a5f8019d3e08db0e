"""The course as a static website. See docs/website.md."""
