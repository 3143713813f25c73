module type COUNTER = sig val start : int end
module C : COUNTR = struct let start = 0 end
