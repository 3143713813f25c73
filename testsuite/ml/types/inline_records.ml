type 'a chain = End | Link of { value : 'a; mutable rest : 'a chain }
let single value = Link { value; rest = End }
let cut = function End -> () | Link l -> l.rest <- End
let replace value = function End -> End | Link l -> Link { l with value }
let rebuild = function Link l -> Link l | End -> End
let rec length = function End -> 0 | Link { rest; _ } -> 1 + length rest
