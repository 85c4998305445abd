"""Numbers, words, pages, figures and folders: what every report is made with. Knows no plan."""
