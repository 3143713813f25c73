# The buffer, producer and consumer of section 3, in the paper's symbols.
val value_production : unit -impure-> int
val consume_value : int -impure-> unit
;;
let buff =
  ⟨ x    = λself. λarg. 0,
    size = λself. λarg. 0,
    put  = when(λself. (self ⇐s size) = 0)
           λself. λv. ⟨⟨self ← x = λs. λa. v⟩ ← size = λs. λa. 1⟩,
    get  = when(λself. (self ⇐s size) = 1)
           λself. λarg. ⟨self ← size = λs. λa. 0⟩; self ⇐s x ⟩ in
let prod = ⟨m = λself. λarg. ((λy. buff ⇐a put(y))(value_production())); self ⇐a m⟩ in
let cons = ⟨n = λself. λarg. ((λy. consume_value(y))(buff ⇐s get)); self ⇐a n⟩ in
prod ⇐a m; cons ⇐a n
