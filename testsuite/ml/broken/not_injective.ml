type !'a t = int
