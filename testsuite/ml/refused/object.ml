let point = object method x = 1 end
