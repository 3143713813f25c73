let name person = person.name
