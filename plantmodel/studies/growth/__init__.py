"""The paper's postscript as an experiment: copy a plant over S sites and T periods, and see what grows.

The prediction is that doubling S or T multiplies the time per iteration by 4 for a method that ignores
zeros, and by 2 for the elimination form, whose alpha, beta and gamma should each double.
"""
