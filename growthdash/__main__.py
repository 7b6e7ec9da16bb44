"""`python -m growthdash`, the same as the `growthdash` command."""

from growthdash.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
