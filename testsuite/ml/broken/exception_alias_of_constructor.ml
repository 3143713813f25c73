exception E = Some
