# Where the fields of messages lie in memory, so that compiled code reads them with no look-up.
# Python stores a Struct's own fields in alphabetical order, after those of its base.

cdef extern class routerd.wire.request.Request [check_size error]:
    cdef readonly object bandwidth, burst, destination, max_delay, max_jitter, return_bandwidth

cdef extern class routerd.wire.request.Terms [check_size error]:
    cdef readonly object exclude, explicit, hold_priority, include_all, include_any
    cdef readonly object is_protected, is_tunnel, priority

cdef extern class routerd.wire.messages.Advertisement [check_size error]:
    cdef readonly object available, buffer, capacity, delay, epoch, link, metric, ordinal
    cdef readonly object sequence, source, source_name, target, target_name, up

cdef extern class routerd.wire.messages.EngineeredAdvertisement(Advertisement) [check_size error]:
    cdef readonly object colors, limit, srlgs, unreserved

cdef extern class routerd.wire.messages.LoadUpdate [check_size error]:
    cdef readonly object available, buffer, epoch, link, sequence
    cdef readonly tuple unreserved

cdef extern class routerd.wire.messages.Bundle [check_size error]:
    cdef readonly bytes rows

cdef extern class routerd.wire.messages.Setup [check_size error]:
    cdef readonly object attempt
    cdef readonly tuple avoid
    cdef readonly str call
    cdef readonly object delay_bound, min_hops, packet
    cdef readonly Request request
    cdef readonly object reserve
    cdef readonly tuple route

cdef extern class routerd.wire.messages.EngineeredSetup(Setup) [check_size error]:
    cdef readonly object keeps, terms

cdef extern class routerd.wire.messages.Confirm [check_size error]:
    cdef readonly object attempt
    cdef readonly str call
    cdef readonly object delay_bound
    cdef readonly tuple route

cdef extern class routerd.wire.messages.Release [check_size error]:
    cdef readonly object attempt
    cdef readonly str call

cdef extern class routerd.wire.messages.Hello [check_size error]:
    cdef readonly object echo, session, wants_reply

cdef extern class routerd.wire.messages.Body [check_size error]:
    cdef readonly object due, incarnation, link, meant_for, message, serial

cdef extern class routerd.wire.messages.Segment [check_size error]:
    cdef readonly object acknowledged, echo
    cdef readonly tuple messages
    cdef readonly object number, session
