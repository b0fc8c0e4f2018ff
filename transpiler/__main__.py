"""`python -m transpiler` is the `transpile` command."""

from runtime_support import prefer_standard_modules

if __name__ == "__main__":
    prefer_standard_modules()  # `python -m` put the working folder first

    from transpiler.cli import main

    main()
