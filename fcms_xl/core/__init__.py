"""The shop's own words: a plant, a design, its costs and its limits. Nothing here imports from another folder."""
