"""The decoder as a careful student would write it. Tests and benchmarks compare ours with it."""

from bisect import insort


def plain_decoder(shop, rule="earliest-finish"):
    """Return `decode(genes) -> rows`. What does not depend on the genes is worked out once."""
    owner = [job for job, route in enumerate(shop.jobs) for _ in route]
    routes = [[list(operation.items()) for operation in route] for route in shop.jobs]
    by_finish = rule == "earliest-finish"
    downtime = [
        [(stop.start, stop.end) for stop in shop.downtime if stop.machine == machine]
        for machine in range(shop.n_machines)
    ]

    def decode(genes):
        timetable = [stops.copy() for stops in downtime]
        progress, ready, rows = [0] * len(routes), list(shop.release), []
        for gene in genes:
            job = owner[gene - 1]
            best = None
            for machine, duration in routes[job][progress[job]]:
                start = ready[job]
                if duration:
                    for busy_from, busy_to in timetable[machine]:
                        if start + duration <= busy_from:
                            break
                        if busy_to > start:
                            start = busy_to
                key = (start + duration, duration, machine) if by_finish else (start, machine)
                if best is None or key < best[0]:
                    best = key, machine, start, start + duration
            _, machine, start, end = best
            if end > start:
                insort(timetable[machine], (start, end))
            rows.append((job, progress[job], machine, start, end))
            progress[job] += 1
            ready[job] = end
        return rows

    return decode
