let wrapped = List.map Some [1]
