"""Where the `fjsp-teach` command begins."""

import sys


def main() -> None:
    try:
        from fjsp_teach.cli import main as run_command
    except Exception as error:  # a package is missing or broken, and only the doctor can run
        from fjsp_teach.doctor import examine

        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
        if sys.argv[1:] != ["doctor"]:
            print(f"fjsp-teach cannot start ({type(error).__name__}), so its doctor will look.")
        if examine(lambda *lines: print(*lines, sep="\n", flush=True)):
            raise
        sys.exit(1)
    run_command()


if __name__ == "__main__":
    main()
