module Names = Set.Make (String)
