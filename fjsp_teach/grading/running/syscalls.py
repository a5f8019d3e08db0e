"""A seccomp filter for what Landlock leaves open: sockets, other processes, and files' metadata."""

import errno
import os
import struct

#: {machine: its column below, and its code in linux/audit.h}
MACHINES = {"x86_64": (0, 0xC000003E), "aarch64": (1, 0xC00000B7)}

# Each call's number on x86-64, then on Arm.
REFUSED = {
    **{"socket": (41, 198), "connect": (42, 203), "io_uring_setup": (425, 425)},
    **{"truncate": (76, 45), "openat2": (437, 437)},
    **{"shmget": (29, 194), "shmat": (30, 196), "shmctl": (31, 195), "mq_open": (240, 180)},
    **{"semget": (64, 190), "semop": (65, 193), "semctl": (66, 191), "semtimedop": (220, 192)},
    **{"msgget": (68, 186), "msgsnd": (69, 189), "msgrcv": (70, 188), "msgctl": (71, 187)},
    **{"add_key": (248, 217), "request_key": (249, 218), "keyctl": (250, 219)},
    **{"tkill": (200, 130), "rt_sigqueueinfo": (129, 138), "rt_tgsigqueueinfo": (297, 240)},
    "pidfd_send_signal": (424, 424),
}
#: These report success and do nothing, since honest code such as `shutil.copy` calls them. With no
#: way out of its process group, all that a notebook starts ends with it.
IGNORED = {
    **{"chmod": (90, None), "fchmod": (91, 52), "fchmodat": (268, 53), "fchmodat2": (452, 452)},
    **{"chown": (92, None), "fchown": (93, 55), "lchown": (94, None), "fchownat": (260, 54)},
    **{"utime": (132, None), "utimes": (235, None), "futimesat": (261, None)},
    **{"utimensat": (280, 88), "file_setattr": (469, 469)},
    **{"setxattr": (188, 5), "lsetxattr": (189, 6), "fsetxattr": (190, 7)},
    **{"removexattr": (197, 14), "lremovexattr": (198, 15), "fremovexattr": (199, 16)},
    **{"setxattrat": (463, 463), "removexattrat": (466, 466)},
    **{"setpgid": (109, 154), "setsid": (112, 157), "setpriority": (141, 140)},
    **{"sched_setparam": (142, 118), "sched_setscheduler": (144, 119), "ioprio_set": (251, 30)},
    **{"sched_setaffinity": (203, 122), "sched_setattr": (314, 274)},
}
#: These depend on an argument.
INSPECTED = {
    **{"socketpair": (53, 199), "prlimit64": (302, 261), "open": (2, None), "openat": (257, 56)},
    **{"kill": (62, 129), "tgkill": (234, 131)},
}

_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_NUMBER_AT, _ARCHITECTURE_AT, _ARGUMENTS_AT = 0, 4, 16  # in `struct seccomp_data`
_ALLOW, _SUCCEED = 0x7FFF0000, 0x00050000
_REFUSE = _SUCCEED | errno.EACCES
_ALL_BITS, _X32_CALLS, _SOCKET_TYPE, _STREAM = 0xFFFFFFFF, 0x40000000, 0xF, 1

Step = tuple[int, int, int, int]  # the operation, steps to skip if true and if false, the operand


def program(machine: str, *, own_signals_only: bool) -> bytes:
    """The filter for this process, in the kernel's classic BPF."""
    column, architecture = MACHINES[machine]
    number = {name: row[column] for name, row in (REFUSED | IGNORED | INSPECTED).items()}
    steps: list[Step] = [  # refuse the calls of another architecture, whose numbers differ
        (_LOAD, 0, 0, _ARCHITECTURE_AT),
        (_IF_EQUAL, 1, 0, architecture),
        (_RETURN, 0, 0, _REFUSE),
        (_LOAD, 0, 0, _NUMBER_AT),
        (_IF_AT_LEAST, 0, 1, _X32_CALLS),
        (_RETURN, 0, 0, _REFUSE),
    ]

    def on(name: str, then: list[Step]) -> None:
        if (call := number[name]) is not None:
            steps.extend([(_IF_EQUAL, 0, len(then), call), *then])

    for name in REFUSED:
        on(name, [(_RETURN, 0, 0, _REFUSE)])
    for name in IGNORED:
        on(name, [(_RETURN, 0, 0, _SUCCEED)])
    on("socketpair", _by_argument(1, _SOCKET_TYPE, [_STREAM]))  # a datagram can go anywhere
    on("prlimit64", _by_argument(0, _ALL_BITS, [0]))
    for name, place in ("open", 1), ("openat", 2):  # before Linux 6.2, reading allows truncating
        writing = [os.O_TRUNC | os.O_WRONLY, os.O_TRUNC | os.O_RDWR]
        on(name, _by_argument(place, os.O_TRUNC | 3, [0, os.O_WRONLY, os.O_RDWR, *writing]))
    if own_signals_only:
        on("kill", _by_argument(0, _ALL_BITS, [0, os.getpid()]))
        on("tgkill", _by_argument(0, _ALL_BITS, [os.getpid()]))
    steps.append((_RETURN, 0, 0, _ALLOW))
    return b"".join(struct.pack("HBBI", *step) for step in steps)


def _by_argument(place: int, mask: int, allowed: list[int]) -> list[Step]:
    tests = [(_IF_EQUAL, len(allowed) - n, 0, value) for n, value in enumerate(allowed)]
    argument = [(_LOAD, 0, 0, _ARGUMENTS_AT + 8 * place), (_AND, 0, 0, mask)]
    return [*argument, *tests, (_RETURN, 0, 0, _REFUSE), (_RETURN, 0, 0, _ALLOW)]
