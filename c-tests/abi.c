/* Holds the header and the libraries to abi.def. A changed type, value or layout stops the
 * compiler, a missing export stops the linker, and an addition passes. */
#include "support/check.h"

#define HAS_TYPE(value, type) _Generic((value), type: 1, default: 0)

#define CONSTANT(name, value) _Static_assert(name == value, #name " changed");
#define WORDS(type, words) _Static_assert(sizeof(type) == words * sizeof(size_t), #type " changed size");
#define FIELD(type, name, word) TYPED_FIELD(type, name, word, size_t)
#define TYPED_FIELD(type, name, word, field_type) \
    _Static_assert(offsetof(type, name) == word * sizeof(size_t) && HAS_TYPE(((type *)0)->name, field_type), \
                   #type "." #name " changed");
#define CALLBACK(result, name, parameters) _Static_assert(HAS_TYPE((name)0, result(*) parameters), #name " changed");
#define FUNCTION(result, name, parameters) \
    _Static_assert(HAS_TYPE(&name, result(*) parameters), #name " changed"); \
    exported = (void (*)(void))name; \
    CHECK(exported);

int main(void)
{
    void (*volatile exported)(void);
#include "abi.def"
    return 0;
}
