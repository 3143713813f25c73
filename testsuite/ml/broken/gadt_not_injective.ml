type 'n succ
type _ nat = Next : 'n nat -> 'n succ nat
