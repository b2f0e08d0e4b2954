# The link to the library. It is made by the first call of a session, so none is ever saved in an archive. A pointer is
# an integer[8], and every output is written into a hardware array.

context := 0;
bound := table();
# The handles of the call in progress, and those of the objects that the user holds.
held := table();
objects := table();
defaults := [];

descriptor := proc(word)
    if word = "word" then 'integer'[8]
    elif word = "int" then 'integer'[4]
    elif word = "real" then 'float'[8]
    elif word = "text" then 'string'
    elif word = "words" then 'ARRAY'('datatype' = 'integer'[8])
    elif word = "ints" then 'ARRAY'('datatype' = 'integer'[4])
    else 'ARRAY'('datatype' = 'integer'[1])
    end if;
end proc;

# The global name with this spelling, unevaluated.
global_name := proc(spelling)
    parse(cat("`", spelling, "`"));
end proc;

library := proc()
    local path;
    path := getenv("ELIMINANT_LIBRARY");
    if type([path], ['string']) and path <> "" then path
    elif StringTools:-RegMatch("WINDOWS", kernelopts('system')) then "eliminant.dll"
    elif StringTools:-RegMatch("APPLE", kernelopts('system')) then "libeliminant.0.dylib"
    else "libeliminant.so.0"
    end if;
end proc;

# Calls a C function. The word "NULL" in front makes its buffer a number, for Maple has no other way to pass NULL.
external := proc(called)
    local parts, types, i;
    if not assigned(bound[called]) then
        parts := StringTools:-Split(called, " ");
        types := subs(`if`(nops(parts) = 2, {"bytes" = "word"}, {}), signatures[parts[-1]]);
        try
            bound[called] := define_external(global_name(parts[-1]),
                seq(global_name(cat("_elim", i)) :: descriptor(types[i]), i = 2 .. nops(types)),
                `if`(types[1] = "void", NULL, 'RETURN' :: descriptor(types[1])), 'LIB' = library());
        catch "external":
            error "cannot bind %1 in %2 (%3): set ELIMINANT_LIBRARY to the path of the library",
                parts[-1], library(), StringTools:-FormatMessage(lastexception[2 .. -1]);
        end try;
    end if;
    bound[called](_rest);
end proc;

# Room for at least one item, so that the array has an address.
words := proc(numbers)
    Array(1 .. nops(numbers) + 1, [op(numbers), 0], 'datatype' = 'integer'[8]);
end proc;

# The output of a function with a buffer, a capacity and a size.
read_text := proc(called)
    local size, buffer;
    size := words([]);
    check(external(cat("NULL ", called), context, _rest, 0, 0, size));
    # The size counts the NUL at the end, which a Maple string cannot hold.
    if size[1] = 1 then return ""; end if;
    buffer := Array(1 .. size[1], 'datatype' = 'integer'[1]);
    check(external(called, context, _rest, buffer, size[1], size));
    StringTools:-FromByteArray(buffer[1 .. size[1] - 1]);
end proc;

check := proc(status)
    local causes;
    if status <> ELIM_OK then
        causes := ["bad argument", "parse error", "undefined", "unsupported", "limit reached", "cancelled"];
        error cat(`if`(status <= nops(causes), causes[status], "internal error"), ": %1"),
            read_text("elim_context_message");
    end if;
    NULL;
end proc;

# The plain output of a quick function.
query := proc(called)
    local output;
    output := Array(1 .. 1, 'datatype' = 'integer'[`if`(signatures[called][-1] = "ints", 4, 8)]);
    check(external(called, context, _rest, output));
    output[1];
end proc;

# The handle that a function makes, which lives until the call ends. Maple can be interrupted between the time slices.
make := proc(called)
    local output, status;
    output := words([]);
    # The array is noted first, so that no interrupt can come between making a handle and noting it.
    held[numelems(held) + 1] := output;
    status := external(called, context, _rest, output);
    while status = ELIM_PENDING do
        status := external("elim_context_poll", context, output);
    end do;
    check(status);
    output[1];
end proc;

# Ends a call. An interrupt may skip this, so each call also starts with it.
tidy := proc()
    local output, pointer;
    external("elim_context_abandon", context);
    external("elim_context_set_algorithm", context, "");
    for output in [entries(held, 'nolist')] do
        pointer := output[1];
        output[1] := 0;
        external("elim_release", pointer);
    end do;
    held := table();
    NULL;
end proc;

start := proc(given)
    local output, chosen, certifying;
    if context = 0 then
        output := words([]);
        external("elim_context_new", output);
        context := output[1];
    end if;
    tidy();
    chosen := [op(given), op(defaults)];
    check(external("elim_context_set_slice", context, 0.05));
    check(external("elim_context_set_threads", context, setting(chosen, "threads", 0)));
    check(external("elim_context_set_timeout", context, evalf(setting(chosen, "timeout", 0.))));
    check(external("elim_context_set_memory_budget", context, setting(chosen, "memory", 0)));
    check(external("elim_context_set_seed", context, setting(chosen, "seed", -1)));
    certifying := 0;
    if setting(chosen, "certify", false) then certifying := 1; end if;
    check(external("elim_context_set_certify", context, certifying));
end proc;

forget_object := proc(key)
    local pointer;
    if assigned(objects[key]) then
        pointer := objects[key];
        objects[key] := evaln(objects[key]);
        external("elim_release", pointer);
    end if;
    NULL;
end proc;

# A value that stays inside the library, until Maple collects it. Its key is a name of its own, which means nothing in
# another session.
new_object := proc(pointer, its_scope, caption)
    local key;
    objects[key] := pointer;
    external("elim_retain", pointer);
    module()
        export eliminant_key, eliminant_scope;
        local ModulePrint, ModuleUnload;
        eliminant_key := key;
        eliminant_scope := its_scope;
        ModulePrint := proc() convert(caption, 'symbol'); end proc;
        ModuleUnload := proc() forget_object(key); end proc;
    end module;
end proc;

is_object := proc(item)
    type(item, '`module`'('eliminant_key'));
end proc;

ModuleLoad := proc()
    context := 0;
    bound := table();
    held := table();
    objects := table();
    free_mod();
    NULL;
end proc;

ModuleUnload := proc()
    if context <> 0 then
        tidy();
        map(forget_object, [indices(objects, 'nolist')]);
        external("elim_context_free", context);
        context := 0;
    end if;
    NULL;
end proc;
