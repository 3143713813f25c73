let tag s = Format.String_tag s
