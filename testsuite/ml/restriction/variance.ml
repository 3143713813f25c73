type 'a source = Source of (unit -> 'a)
type 'a sink = Sink of ('a -> unit)
type 'a twice = Twice of ('a sink -> unit)
type 'a cell = { mutable held : 'a option }
type 'a unused = Unused
let id x = x
let source = id (Source (fun () -> raise Exit))
let sink = id (Sink ignore)
let twice = id (Twice ignore)
let cell = id { held = None }
let unused = id Unused
