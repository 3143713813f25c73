let force = CamlinternalLazy.force_lazy_block
