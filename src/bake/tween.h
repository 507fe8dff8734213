/* The former name of rate_search.h, until the pipeline has moved over. */
#include "bake/rate_search.h"

typedef rtk_rate_goal rtk_tween_goal;
