type 'a signal = { get : unit -> 'a; set : 'a -> unit; watch : ('a -> unit) -> unit }

let signal initial =
  let current = ref initial and watchers = ref [] in
  { get = (fun () -> !current);
    set = (fun x -> current := x; List.iter (fun w -> w x) !watchers);
    watch = (fun w -> watchers := w :: !watchers) }

let map f source =
  let target = signal (f (source.get ())) in
  source.watch (fun x -> target.set (f x));
  target

let fresh_name =
  let counter = ref 0 in
  fun prefix -> incr counter; prefix ^ string_of_int !counter

let selection = signal None
let history = signal []
let caption = map (function None -> "nothing" | Some s -> fresh_name s) selection
