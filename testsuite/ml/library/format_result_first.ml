let pair () : (_, unit, string) format = if true then "%d %s" else "%i%s"
