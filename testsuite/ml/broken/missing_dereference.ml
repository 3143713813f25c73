let next counter = counter := counter + 1
