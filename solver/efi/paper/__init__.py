"""The paper's own objects, for study. No solve passes through here."""
