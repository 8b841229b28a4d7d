(((call/cc call/cc) (λ (x) x)) 5)
