from efi.memory cimport Arena
from efi.presolve.columns cimport restore_fixed_column
from efi.presolve.dominated_columns cimport restore_forcing_column
from efi.presolve.forcing_rows cimport restore_forcing_row
from efi.presolve.merging cimport restore_merged_column
from efi.presolve.point cimport Point
from efi.presolve.rows cimport restore_dropped_row, restore_tight_row
from efi.presolve.singleton_rows cimport restore_moved_bounds
from efi.presolve.substitution cimport restore_elimination
from efi.presolve.tape cimport (
    DROPPED_ROW, ELIMINATION, FIXED_COLUMN, FORCING_COLUMN, FORCING_ROW, MERGED_COLUMN, MOVED_BOUNDS, TIGHT_ROW,
    Step, Tape,
)
