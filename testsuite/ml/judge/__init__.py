"""Holds blue against OCaml's compiler. `compare-with-ocaml --help` lists the comparisons."""
