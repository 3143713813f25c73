module Counter = struct
  type t = { mutable count : int }
  exception Overflow
  let create () = { count = 0 }
  let tick c = if c.count = max_int then raise Overflow else c.count <- c.count + 1
end
let read c = c.Counter.count
let ten = { Counter.count = 10 }
let safe c = try Counter.tick c with Counter.Overflow -> ()
