type 'a t = Leaf | Node of 'a * 'a t * 'a t
