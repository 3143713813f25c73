module Counter : sig val start : int end = struct let start = 0 end
