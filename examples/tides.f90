! Finds the stretches of a series that repeat once its values are rounded, through a comparator.
module rounding
  use, intrinsic :: iso_c_binding
  implicit none
contains
  integer(c_int) function compare_rounded(a, b, step) bind(c)
    real(c_double), intent(in) :: a, b, step  ! All three arrive as pointers.
    compare_rounded = nint(a / step) - nint(b / step)
  end function
end module

program tides
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use nclce
  use rounding
  implicit none

  real(c_double), target :: heights(10) = [1.1d0, 3.0d0, 0.9d0, 3.2d0, 4.0d0, 2.1d0, 1.9d0, 2.0d0, 5.0d0, 0.0d0]
  real(c_double), target :: step = 1
  integer(c_size_t), parameter :: n = size(heights)
  type(nclce_run) :: runs(n)
  type(c_ptr) :: text
  integer(c_size_t) :: count, k

  call check(nclce_new(c_loc(heights), n, c_sizeof(heights(1)), c_funloc(compare_rounded), c_loc(step), text))
  call check(nclce_runs_into(text, nclce_filter(max_period=4), runs, n, count))
  call check(nclce_free(text))
  do k = 1, count
    print '("start ", i0, ", length ", i0, ", period ", i0)', runs(k)
  end do

contains
  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status == NCLCE_OK) return
    write (error_unit, '(a)') nclce_status_message(status)
    error stop
  end subroutine
end program
