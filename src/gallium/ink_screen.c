#include "inkpipe/ink_public.h"
struct pipe_screen *ink_create_screen(struct sw_winsys *w){return 0;}
