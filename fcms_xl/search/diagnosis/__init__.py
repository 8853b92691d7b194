"""Why a plant has no design, and which changes of limits allow one."""
