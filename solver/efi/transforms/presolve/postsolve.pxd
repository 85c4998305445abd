from efi.kernel.arena cimport Arena
from efi.transforms.presolve.columns cimport restore_fixed_column
from efi.transforms.presolve.dominated_columns cimport restore_forcing_column
from efi.transforms.presolve.forcing_rows cimport restore_forcing_row
from efi.transforms.presolve.merging cimport restore_merged_column
from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.rows cimport restore_dropped_row, restore_tight_row
from efi.transforms.presolve.singleton_rows cimport restore_moved_bounds
from efi.transforms.presolve.substitution cimport restore_elimination
from efi.transforms.presolve.tape cimport (
    DROPPED_ROW, ELIMINATION, FIXED_COLUMN, FORCING_COLUMN, FORCING_ROW, MERGED_COLUMN, MOVED_BOUNDS, TIGHT_ROW,
    Step, Tape,
)
