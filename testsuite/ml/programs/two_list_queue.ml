module Fifo = struct
  type 'a t = { front : 'a list; back : 'a list }
  exception Empty

  let empty = { front = []; back = [] }
  let balance = function
    | { front = []; back } -> { front = List.rev back; back = [] }
    | q -> q
  let push x q = balance { q with back = x :: q.back }
  let pop q =
    match q.front with
    | [] -> raise Empty
    | x :: front -> (x, balance { q with front })
end

let of_list l = List.fold_left (Fun.flip Fifo.push) Fifo.empty l
let rec to_list q =
  match Fifo.pop q with
  | x, rest -> x :: to_list rest
  | exception Fifo.Empty -> []
