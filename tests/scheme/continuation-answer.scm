(call/cc (λ (k) k))
