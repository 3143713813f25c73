let name : string = 'a'
