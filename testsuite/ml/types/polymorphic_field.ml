type identity = { apply : 'a. 'a -> 'a }
