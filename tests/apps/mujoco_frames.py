# SPDX-License-Identifier: MIT
"""Swinging chains over a floor, with shadows, as a camera in MuJoCo sees them."""
import mujoco
from OpenGL import GL

from frame_clock import report

LINK = """<body pos="0 0 -.2" euler="{tilt} 9 0"><joint type="ball" damping=".01"/>
<geom type="capsule" fromto="0 0 0 0 0 -.2" size=".035" rgba=".9 {green} .2 1"/>"""


def chain(index):
    links = "".join(LINK.format(tilt=4 * index, green=link / 6) for link in range(6))
    return f'<body pos="{index * .3 - 1} 0 1.7">{links}{"</body>" * 7}'


model = mujoco.MjModel.from_xml_string(f"""<mujoco><asset>
<texture name="tiles" type="2d" builtin="checker" width="256" height="256" rgb1=".8 .8 .8"
         rgb2=".4 .4 .5"/><material name="floor" texture="tiles" texrepeat="8 8"/></asset>
<worldbody><light pos="1 -2 4" dir="-.2 .4 -1"/><geom type="plane" size="4 4 1" material="floor"/>
{"".join(chain(index) for index in range(8))}</worldbody></mujoco>""")
data = mujoco.MjData(model)


def draw(frame):
    mujoco.mj_step(model, data)
    renderer.update_scene(data)
    renderer.render()


with mujoco.Renderer(model, 480, 640) as renderer:
    report(GL.glGetString(GL.GL_RENDERER).decode(), draw)
