type 'a account = { owner : string; mutable balance : int; note : 'a }
let create owner note = { note; owner; balance = 0 }
let deposit a n = a.balance <- a.balance + n
let rename a owner = { a with owner }
let annotate a note = { a with note }
