let number o = Option.value o ~default:0
