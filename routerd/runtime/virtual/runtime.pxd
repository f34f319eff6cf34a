# It has no C types. It is compiled because each call passes through it twice.
