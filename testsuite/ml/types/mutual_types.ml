type 'a tree = Node of 'a * 'a forest
and 'a forest = 'a tree list
let rec size (Node (_, children)) = 1 + total children
and total = function [] -> 0 | t :: rest -> size t + total rest
