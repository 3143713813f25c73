let drain q s = try while true do Stack.push (Queue.pop q) s done with Queue.Empty -> ()
let top s = match Stack.top s with x -> Some x | exception Stack.Empty -> None
let shared = Queue.create ()
