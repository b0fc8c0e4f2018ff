"""All that emitted code imports. Nothing here imports the compiler.

Emitted files must start quickly, so modules on the start-up path import nothing slow (`typing`,
`re`, `dataclasses`, `enum`) at their top: they set `TYPE_CHECKING = False` themselves.
"""
