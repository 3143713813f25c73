module type COUNTER = sig val start : int end
