let hello = "bonjour"
