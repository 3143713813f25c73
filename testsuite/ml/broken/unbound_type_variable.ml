type tree = Leaf | Node of tree * 'a * tree
