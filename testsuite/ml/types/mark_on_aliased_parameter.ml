type +'a t = [> `Consume of 'a -> unit ] as 'a
