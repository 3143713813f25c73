let size (l : list) = List.length l
