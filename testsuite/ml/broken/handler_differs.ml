let find k l = try List.assoc k l + 0 with Not_found -> "absent"
