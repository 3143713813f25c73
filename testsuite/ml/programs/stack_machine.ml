type instruction = Push of int | Plus | Duplicate | Jump_if_zero of int | Halt
type machine = { code : instruction array; stack : int Stack.t; mutable counter : int }
exception Fault of { at : int; reason : string }

let load program = { code = Array.of_list program; stack = Stack.create (); counter = 0 }
let pop m =
  match Stack.pop_opt m.stack with
  | Some n -> n
  | None -> raise (Fault { at = m.counter; reason = "empty stack" })

let step ({ code; stack; counter } as m) =
  m.counter <- counter + 1;
  match code.(counter) with
  | Push n -> Stack.push n stack
  | Plus -> Stack.push (pop m + pop m) stack
  | Duplicate -> Stack.push (Stack.top stack) stack
  | Jump_if_zero target -> if pop m = 0 then m.counter <- target
  | Halt -> raise Exit

let run m =
  try while true do step m done; assert false with
  | Exit -> Ok (pop m)
  | Fault f -> Error (Printf.sprintf "%04d: %s" f.at f.reason)
