! An inflow fills a dry, closed Y, from Fortran.
!
!     gfortran $(pkg-config --variable=fortran_module swj) network.f90 $(pkg-config --libs swj)
program fill
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit
    use swj
    implicit none
    integer(c_size_t), parameter :: cells = 50
    real(c_double), parameter :: angle(3) = [0.0d0, -0.5d0, 0.8d0]
    type(c_ptr) :: network
    type(swj_port) :: ports(3)
    type(swj_budget) :: budget
    real(c_double) :: depth(cells)
    integer :: k

    call check(swj_network_create(network))
    call check(swj_network_set_order(network, 2))
    do k = 1, 3
        call check(swj_network_add_canal(network, 50d0, 2d0, cells, ports(k)%canal))
        call check(swj_canal_set_friction(ports(k)%canal, SWJ_MANNING, 0.02d0))
        call check(swj_canal_set_boundary(ports(k)%canal, SWJ_DOWNSTREAM, SWJ_WALL, 0d0))
        ports(k)%end = merge(SWJ_DOWNSTREAM, SWJ_UPSTREAM, k == 1)
        ports(k)%angle = angle(k)
    end do
    call check(swj_network_join(network, SWJ_MIXING, ports, 3_c_size_t))
    call check(swj_canal_set_boundary(ports(1)%canal, SWJ_UPSTREAM, SWJ_INFLOW, 2d0))
    call check(swj_network_advance(network, 50d0))

    do k = 1, 3
        call check(swj_canal_get(ports(k)%canal, SWJ_DEPTH, depth, cells))
        print '(a, i0, a, f6.4, a)', 'canal ', k, ': at most ', maxval(depth), ' m deep'
    end do
    call check(swj_network_get_budget(network, budget))
    print '(3a, f0.6, a)', 'libswj ', swj_text(swj_version()), ' holds ', budget%stored, ' m^3'
    call swj_network_destroy(network)
contains
    subroutine check(status)
        integer(c_int), intent(in) :: status
        if (status == SWJ_OK) return
        write (error_unit, '(a)') swj_text(swj_last_error())
        error stop
    end subroutine
end program
