"""The functions of ArkScript's standard library. `naming` maps a script's names to them."""
