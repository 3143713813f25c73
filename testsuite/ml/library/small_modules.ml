let z = Complex.add Complex.one { Complex.re = 0.; im = 1. }
let n = Complex.norm z
let s = Stream.of_list [1;2]
let next () = try Some (Stream.next s) with Stream.Failure -> None
let st = Random.State.make [|1|]
let roll () = 1 + Random.State.int st 6
let same (a : floatarray) = a
let trace () = Printexc.raw_backtrace_to_string (Printexc.get_callstack 3)
