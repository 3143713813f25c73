let sum n = let total = ref 0 in for i = 1 to n do total := !total + i done; !total
let countdown f n = for i = n downto 0 do f i done
let until stop step = while not (stop ()) do step () done
let repeat n = for _ = 1 to n do print_newline (); done
