ctypedef long long int64
ctypedef long long int128 "__int128"
ctypedef void* Class
ctypedef struct Number:
    double value
    bint whole
ctypedef struct Optional:
    int64 value
    bint present
ctypedef object (*Entry)(object, Py_ssize_t, char*, PyObject**)
Class INT_CLASS, FLOAT_CLASS, BOOL_CLASS
bint unlikely(bint)
int prepare(object) except -1
PyObject** kept(object)
int tick() except -1
int descend(Py_ssize_t, char*) except -1
int keep_variables(object, object)
object unset()
bint is_unset(object)
int refuse_unset(object, bint) except -1
PyObject* take(object)
PyObject* share(object)
object adopt(PyObject*)
int64 references(PyObject*)
object new_bound(Entry, object, Py_ssize_t, bint)
object callback(object)
object unshared(object, object, int64)
object type_of(object)
bint is_instance(object, object) except -1
Class class_of(object)
Class number_class(Number)
object box_int(int64)
object box_wide(int128)
object box_real "PyFloat_FromDouble"(double)
object box_number(Number)
object box_bool(bint)
int64 int_of(object) except? -1
int128 wide_of(object) except? -1
double real_of(object) except? -1
Number number_of(object) except *
bint truth(object) except -1
int128 wide(int64, unsigned long long)
Number number(double, bint)
int64 whole_part(Number)
Optional optional(int64, bint)
Optional optional_of(object) except *
object box_optional(Optional)
Class optional_class(Optional)
bint same_optional(Optional, Optional)
int64 bit_length(int128)
int64 int_abs "llabs"(int64)
int64 int_divide(int64, int64)
int64 int_modulo(int64, int64)
int64 int_shift_left(int64, int64)
int64 int_shift_right(int64, int64)
int128 wide_divide(int128, int128)
int128 wide_modulo(int128, int128)
int128 wide_shift_left(int128, int128)
int128 wide_shift_right(int128, int128)
double real_divide(double, double)
double real_modulo(double, double)
double real_negate(double)
Number number_add(Number, Number)
Number number_subtract(Number, Number)
Number number_multiply(Number, Number)
Number number_divide(Number, Number)
Number number_modulo(Number, Number)
Number number_negate(Number)
double fabs(double)
bint is_finite "isfinite"(double)
double square_root(double) except? -1
int64 rounded(double, bint) except? -1
bint compare(object, object, int) except -1
bint compare_int(object, int64, int) except -1
int64 len_of(object) except -1
int64 ord_of(object) except -1
bint is_ascii(object) except -1
bint are_strings(object, object)
object extended(PyObject*, object)
object joined(object)
object formatted(object, object)
object new_slice "PySlice_New"(object, object, object)
object get_at(object, int64)
object decimal(int64)
object character(int64)
object text_of(object)
object get_char(object, object)
object get_char_field(object, object)
object get_letter(object, int64)
object get_section(object, int64, int64)
object get_number(object, Number)
object get_item(object, object)
object get_field(object, object)
int set_at(object, int64, object) except -1
int set_number(object, Number, object) except -1
int set_item(object, object, object) except -1
int set_field(object, object, object) except -1
int set_at_double(object, int64, double) except -1
int set_at_int64(object, int64, int64) except -1
int set_number_double(object, Number, double) except -1
int set_number_int64(object, Number, int64) except -1
int set_item_double(object, object, double) except -1
int set_item_int64(object, object, int64) except -1
int set_field_double(object, object, double) except -1
int set_field_int64(object, object, int64) except -1
int delete_item "PyObject_DelItem"(object, object) except -1
object call_append(object, object, object)
object call_get(object, object, object)
object call_pop(object, object)
int delete_at(object, int64) except -1
object array_class()
int array_fill(object, object) except -1
int64 size_of(object) except -1
int64 item_position(object) except? -1
int64 number_position(Number) except? -1
int expect_record(object, Class, object, bint) except -1
