"""What a pair stands in: shafts, bearings, oil and a housing.

1. `bearings`, `fatigue` and `losses` are formulas for one part.
2. `shaft`: one wheel's shaft on its bearings, and how it bends under the mesh's force.
3. `heat`: the losses of the whole drive, and the oil's temperature.
4. `drive`: both shafts, and the pose that they give the wheels. `contact_shift` says what that does to the contact.
5. `room`: what stands in a shaft's way. `checks` holds each part to its limit.
6. `choice` chooses the parts, with the `layouts` of a shaft and an `oil`.
"""
