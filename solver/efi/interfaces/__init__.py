"""efi behind the calls of other packages."""
