-- Opening this module puts labels on the functions of four others.

-- ArrayLabels.
module Array = ArrayLabels
-- BytesLabels.
module Bytes = BytesLabels
-- ListLabels.
module List = ListLabels
-- StringLabels.
module String = StringLabels
