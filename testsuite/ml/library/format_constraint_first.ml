let length = String.length (string_of_format ("%d" : (_, unit, string) format))
