# Turns a prototype on one line into a call whose arguments arguments.c chooses by their types and names.
/int32_t elim_[a-z0-9_]+\(const elim_context \*/!d
s/.*int32_t (elim_[a-z0-9_]+)\(const elim_context \*[a-z]+/CALL(\1, (context/
s/, const elim_handle \*([a-z0-9_]+)/, handle("\1")/g
s/, elim_handle \*const \*([a-z0-9_]+)/, handles("\1")/g
s/, elim_handle \*\*([a-z0-9_]+)/, handle_output("\1")/g
s/, const char \*([a-z0-9_]+)/, string("\1")/g
s/, const (int32_t|int64_t|double) \*([a-z0-9_]+)/, array("\2")/g
s/, (char|int32_t|int64_t|double) \*([a-z0-9_]+)/, output("\2")/g
s/, (int32_t|int64_t|double) ([a-z0-9_]+)/, number("\2")/g
s/$/)/p
