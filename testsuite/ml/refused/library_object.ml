let identity = Oo.id
