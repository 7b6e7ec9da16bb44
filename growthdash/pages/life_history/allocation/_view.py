"""The address of the allocation tab."""

from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.pages._form import Form

FORM = Form("allocation", AllocationRequest())
