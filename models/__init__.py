"""The bundled models, each a folder of plant tables."""
